"""Published and measured figures that the models are checked against. They import nothing of ours."""
