" Colours for Ruby.
if exists('b:current_syntax')
  finish
endif
syntax iskeyword @,48-57,_,?,!
syntax match Type /\<\u\w*/
call vigrid#syntax#numbers()
call vigrid#syntax#strings([], ['"', '`'])
call vigrid#syntax#comments('#', ['^=begin', '^=end'])
call vigrid#syntax#definitions('def', 'class module')
syntax keyword Conditional case else elsif if then unless when
syntax keyword Repeat for until while
syntax keyword Statement alias break defined? do end in next redo retry return super undef yield
syntax keyword Operator and not or
syntax keyword Exception begin ensure raise rescue
syntax keyword Include extend include prepend require require_relative
syntax keyword StorageClass attr_accessor attr_reader attr_writer module_function private protected public
syntax keyword Constant nil self __FILE__ __LINE__ __dir__
syntax keyword Boolean true false
syntax match rubyMethod transparent contains=NONE /\.\@1<!\.\l\k*/
syntax match Identifier /@@\=\h\w*\|\$\%(\w\+\|\S\)/
syntax match Constant /:\@1<!:\h\w*[?!=]\=\|\<\h\w*[?!]\=:\ze\s/
syntax match String +\%(\%(^\|[=(,!&|~]\|\<when\|\<if\)\s*\)\@20<=/\%(\\.\|[^/\\ ]\)\%(\\.\|[^/\\]\)*/\l*+
syntax region String start=/'/ skip=/\\./ end=/'/
syntax region String start=/%[qQwWir]\=(/ end=/)/
syntax region String start=/%[qQwWir]\=\[/ end=/]/
syntax region String start=/%[qQwWir]{/ end=/}/
syntax region String start=/<<[-~]\=['"]\=\z(\u\w*\)/ end=/^\s*\z1$/ contains=rubyPlace
syntax region rubyPlace contained matchgroup=Special start=/#{/ end=/}/ contains=TOP
syntax cluster inString add=rubyPlace
syntax match Character /\%(^\|[[:blank:](,[=]\)\@1<=?\%(\\.\|["'`#\/]\)/
