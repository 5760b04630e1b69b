" Colours for HTML.
if exists('b:current_syntax')
  finish
endif
call vigrid#syntax#embed('javascript')
call vigrid#syntax#embed('css')
syntax iskeyword @,48-57,_
runtime! syntax/xml.vim
syntax case ignore
syntax region htmlScript keepend start=/<script\>/ end=+\ze</script>+ contains=htmlOpening,@javascript
syntax region htmlStyle keepend start=/<style\>/ end=+\ze</style>+ contains=htmlOpening,@css
syntax region Title start=/<\%(h\d\|title\)\>/ end=+\ze</\%(h\d\|title\)>+ contains=xmlTag,xmlEntity,@Spell
syntax region htmlOpening contained matchgroup=Statement start=/<\%(script\|style\)\>/ end=/>/ contains=xmlAttribute,xmlValue
