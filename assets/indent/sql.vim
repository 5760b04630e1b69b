call vigrid#indent#by()
