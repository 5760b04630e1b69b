" Colours for SQL.
syntax case ignore
call vigrid#syntax#numbers()
call vigrid#syntax#comments('--', ['/\*', '\*/'])
syntax keyword Statement add all alter and as asc begin between by case check commit constraint create cross
syntax keyword Statement default delete desc distinct drop else end exists foreign from full group having in
syntax keyword Statement index inner insert into is join key left like limit not on or order outer primary
syntax keyword Statement references right rollback select set table then union unique update values view when
syntax keyword Statement where with
syntax keyword Type bigint blob boolean char date decimal float int integer numeric real text time
syntax keyword Type timestamp varchar
syntax keyword Constant null true false
syntax region String start=/'/ end=/'/
