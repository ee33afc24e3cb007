"""A- and B-basis values of a material, from its coupons."""
