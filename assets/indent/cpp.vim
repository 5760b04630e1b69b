call vigrid#indent#like_c('g0,N-s,j1')
