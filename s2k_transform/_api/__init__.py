"""The public functions, one module for each command. Each returns what its command prints with --json."""
