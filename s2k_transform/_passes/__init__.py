"""One small function for each change to the model."""
