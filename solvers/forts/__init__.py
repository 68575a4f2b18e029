"""The slow questions about forts. Importing a module here loads neither mip nor numba, except `models`."""
