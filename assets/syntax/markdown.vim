" Colours for Markdown.
syntax match Statement /^\s*\zs\%([-*+]\|\d\+\.\)\ze\s/
syntax match Title /^#\+\s.*\|^.\+\n\%(===\+\|---\+\)$/
syntax match Comment /^\s*>.*/
syntax match Type /\*\*\S.\{-}\*\*\|\*[^* ][^*]*\*\|\<_[^_ ][^_]*_\>/
syntax match Underlined /\[[^]]*]([^)]*)\|<\=https\=:[^[:blank:]>]\+>\=/
syntax match String /`[^`]\+`/
syntax region String start=/^\s*\z(```\+\|\~\~\~\+\)/ end=/^\s*\z1\s*$/
syntax sync minlines=200 linebreaks=1
