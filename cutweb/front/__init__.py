"""The front door for Python and Panel users. None of it goes into the site."""
