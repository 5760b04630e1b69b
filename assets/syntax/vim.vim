" Colours for Vim script.
call vigrid#syntax#numbers()
syntax match Statement /\%(^\s*\||\s*\)\@20<=\l\+\>!\=\%([(:#.[]\|\s*[-+.]*=\)\@!/
syntax match Identifier /\<[abglstvw]:\h\w*\|[&$]\%([gl]:\)\=\h\w*/
syntax match Function /\h[[:alnum:]_#]*\ze(/
syntax match Special /<\a[[:alnum:]-]*>/
syntax match String /'[^']*'\|"\%([^"\\]\|\\.\)*"/
call vigrid#syntax#comments('^\s*["#]')
