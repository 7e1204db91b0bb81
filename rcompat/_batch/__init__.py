"""The machinery of `rcompat.batch`: columns in, blocks of rows through kernels, a frame out."""
