"""What an editor asks of a file. Only `server` and `protocol` know the Language Server Protocol."""
