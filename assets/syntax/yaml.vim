" Colours for YAML.
if exists('b:current_syntax')
  finish
endif
syntax match Number /\s\@1<=[-+]\=\d[0-9_]*\%(\.\d\+\)\=\ze\s*\%($\|[],}#]\)/
syntax match Boolean /\c\s\@1<=\%(true\|false\|yes\|no\|on\|off\|null\|\~\)\ze\s*\%($\|[],}#]\)/
syntax match Statement /^\s*\zs-\ze\%(\s\|$\)/
syntax match Type /\s\@1<=\%([&*]\|!!\=\)[[:alnum:]_-]\+/
syntax match PreProc /^\%(---\|\.\.\.\|%.*\)/
syntax region String start=/\%(^\s*\|[-:,[{]\s*\)\@20<="/ skip=/\\./ end=/"/
syntax region String start=/\%(^\s*\|[-:,[{]\s*\)\@20<='/ skip=/''/ end=/'/
syntax match yamlKey /[[:alnum:]_.<$/][^][:blank:]:#{},[]*\%( [^][:blank:]:#{},[]\+\)*\ze:\%(\s\|$\)/
" The lines of a block of text are those that are indented more than its key.
syntax region String start=/^\z(\s*\%(- \)\@!\)[^#]*[:-] [|>][-+0-9]*$/ end=/^\%(\z1\s\|\s*$\)\@!/ contains=yamlOpening
syntax match yamlOpening contained /^[^#]*[:-] [|>][-+0-9]*$/ contains=yamlKey
call vigrid#syntax#comments('\%(^\|\s\)\@1<=#')
call vigrid#syntax#link({'Identifier': 'yamlKey', 'Special': 'yamlOpening'})
