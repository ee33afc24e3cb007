"""A pin that must hold in service and shear in a crash."""
