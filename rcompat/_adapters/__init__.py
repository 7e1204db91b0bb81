"""The adapt step: containers of any library taken apart into cells and labels."""
