"""What several kinds of analysis share. Kinds import this folder, and never each other."""
