"""The kinds of analysis, and the calculation sheet that they are written on."""
