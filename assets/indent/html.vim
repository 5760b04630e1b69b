call vigrid#indent#by('^<\%(br\|hr\|img\|input\|link\|meta\)\@!\a\%([^>]*[^>/]\)\=>$', '^</')
