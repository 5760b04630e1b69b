" Colours for SQL.
if exists('b:current_syntax')
  finish
endif
syntax case ignore
syntax match Function /\<\h\w*\ze(/
call vigrid#syntax#numbers()
call vigrid#syntax#comments('--', ['/\*', '\*/'])
syntax keyword Statement alter analyze begin commit create delete drop explain grant insert merge revoke rollback
syntax keyword Statement select truncate update with
syntax keyword Keyword add all as asc by cascade check column conflict constraint cross database default desc
syntax keyword Keyword distinct except foreign from full function group having index inner intersect into join key
syntax keyword Keyword left limit offset on order outer over partition primary procedure recursive references
syntax keyword Keyword replace returning returns right schema set table to transaction trigger union unique using
syntax keyword Keyword values view where
syntax keyword Conditional case else end if then when
syntax keyword Operator and any between exists ilike in is like not or
syntax keyword Type bigint blob boolean char date datetime decimal double float int integer interval json numeric
syntax keyword Type real serial smallint text time timestamp uuid varchar
syntax keyword Constant null
syntax keyword Boolean true false
syntax match Identifier /:\@1<![:@$]\w\+/
syntax region String start=/'/ skip=/''/ end=/'/
syntax region Identifier oneline start=/\z(["`]\)/ end=/\z1/
