"""AISC formulas, braces and frame lines, and the plan: what to load and why. Knows no table syntax."""
