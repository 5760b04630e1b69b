call vigrid#indent#like_c('j1')
