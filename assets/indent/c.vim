call vigrid#indent#like_c()
