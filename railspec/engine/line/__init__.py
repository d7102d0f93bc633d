"""A line's result, put together from its profile, alignment and costs."""
