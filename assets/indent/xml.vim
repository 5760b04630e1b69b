call vigrid#indent#markup#begin()
