" Colours for C.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#like_c()
syntax match Number /\<\d\w*\%('\w\+\)\+/
call vigrid#syntax#formats()
syntax keyword Conditional if else switch
syntax keyword Repeat do for while
syntax keyword Label case default
syntax keyword Statement break continue goto return asm sizeof alignof typeof static_assert _Static_assert _Generic
syntax keyword StorageClass auto const constexpr extern inline register restrict static volatile _Atomic _Noreturn
syntax keyword StorageClass _Thread_local thread_local
syntax keyword Structure enum struct typedef union
syntax keyword Type bool _Bool char double float int long short signed unsigned void FILE va_list
syntax keyword Constant NULL nullptr stdin stdout stderr errno
syntax keyword Boolean true false
syntax match Type /\<\w\+_t\>/
syntax match PreProc /^\s*#\s*\a\+/
syntax match Include /^\s*#\s*include\>/ nextgroup=cHeader skipwhite
syntax match cHeader contained /<[^>]*>/
syntax region cDisabled start=/^\s*#\s*if\s\+0\>/ end=/^\s*#\s*\%(endif\|else\|elif\)\>/ contains=cDisabledIf
syntax region cDisabledIf contained transparent start=/^\s*#\s*if\%(\s\+0\>\)\@!/ end=/^\s*#\s*endif\>/
call vigrid#syntax#link({'String': 'cHeader', 'Comment': 'cDisabled'})
