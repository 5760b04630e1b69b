call vigrid#indent#by('^\%(class\|module\|def\|if\|unless\|else\|elsif\|case\|when\|while\|until\|begin\|rescue\|ensure\)\>\|\<do\%( |.*|\)\=$', '^\%(end\|else\|elsif\|when\|rescue\|ensure\)\>')
