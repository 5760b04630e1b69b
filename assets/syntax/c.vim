" Colours for C.
call vigrid#syntax#like_c()
syntax keyword Statement break case continue default do else for goto if return sizeof switch while
syntax keyword Type auto bool char const double enum extern float inline int long register restrict short
syntax keyword Type signed static struct typedef union unsigned void volatile FILE
syntax keyword Constant NULL true false EOF
syntax match Type /\<\w\+_t\>/
syntax match PreProc /^\s*#\s*\a\+/ nextgroup=cHeader skipwhite
syntax match cHeader contained /<[^>]*>/
highlight default link cHeader String
