"""The functions of vcd."""
