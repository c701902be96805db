"""What is built on the transforms: layers, order estimation and plots."""
