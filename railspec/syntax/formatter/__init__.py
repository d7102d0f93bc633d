"""The one style of `.rail` text. Only the space between tokens ever changes."""
