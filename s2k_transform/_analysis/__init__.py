"""The built-in solver: model to results. Knows nothing of files or capacity design."""
