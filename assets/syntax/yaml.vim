" Colours for YAML.
call vigrid#syntax#numbers()
syntax keyword Constant true false null yes no
syntax match String /\%(^\|[[:blank:][{,]\)\@1<=\%("\%([^"\\]\|\\.\)*"\|'[^']*'\)/
syntax match Identifier /^\s*\%(- \)*\zs[^[:blank:]#"'-][^:#]*\ze:\%(\s\|$\)/
syntax match PreProc /^\%(---\|\.\.\.\)\|\s\zs[&*!][[:alnum:]_!-]\+/
call vigrid#syntax#comments('\%(^\|\s\)\@1<=#')
