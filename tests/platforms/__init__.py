"""Checks that need another environment. `.ci/run` calls them; `pytest` does not."""
