"""The doubt step: signs that valid input is not what was meant. Each gives an InputWarning."""
