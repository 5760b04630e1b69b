" Colours for Ruby.
call vigrid#syntax#numbers()
call vigrid#syntax#strings([], ['"', "'"])
call vigrid#syntax#comments('#', ['^=begin', '^=end'])
syntax keyword Statement alias and begin break case class def do else elsif end ensure for if in module next
syntax keyword Statement not or raise redo rescue retry return then unless until when while yield
syntax keyword Include require require_relative include extend
syntax keyword Constant true false nil self super
syntax match Type /\<\u\w*/
syntax match Constant /:\@1<!:\h\w*[?!]\=/
syntax match Identifier /[@$]\+\h\w*/
syntax region String start=/<<[-~]\z(\u\+\)/ end=/^\s*\z1$/
