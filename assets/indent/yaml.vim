call vigrid#indent#by(':$')
