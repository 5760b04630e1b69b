call vigrid#indent#by('^<\a\%([^>]*[^>/]\)\=>$', '^</')
