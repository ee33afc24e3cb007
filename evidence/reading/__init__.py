"""Files in, text and numbers out, each with the line or cell that it came from."""
