(module vim-link racket/base
  ;; The talk with the editor on standard input and output. src/command/languages/process.rs has the
  ;; messages, and wire.rs the format of the values.
  (provide call current-range serve-editor (struct-out exn:vim))

  (struct exn:vim exn:fail ())
  (struct funcref (number) #:property prop:procedure (λ (self . arguments) (apply call self arguments)))
  (define current-range (make-parameter '(1 1)))
  (define input (current-input-port))
  (define output (current-output-port))

  (define (encode value out [depth 0])
    (define (counted letter count parts)
      (fprintf out "~a~a;" letter count)
      (for ([part parts]) (encode part out (add1 depth))))
    (cond
      [(> depth 100) (raise (exn:vim "the value nests too deeply" (current-continuation-marks)))]
      [(void? value) (write-string "n;" out)]
      [(boolean? value) (write-string (if value "b1;" "b0;") out)]
      [(and (exact-integer? value) (< (integer-length value) 64)) (fprintf out "i~a;" value)]
      [(real? value) (fprintf out "f~a;" (regexp-replace #rx"(inf|nan)[.]0" (number->string (exact->inexact value)) "\\1"))]
      [(bytes? value) (fprintf out "s~a;" (bytes-length value)) (write-bytes value out)]
      [(funcref? value) (fprintf out "r~a;" (funcref-number value))]
      [(list? value) (counted "l" (length value) value)]
      [(pair? value) (counted "l" 2 (list (car value) (cdr value)))]
      [(vector? value) (counted "l" (vector-length value) value)]
      [(hash? value)
       (counted "d" (hash-count value) (apply append (hash-map value (λ (key item) (list (format "~a" key) item)))))]
      [else (encode (string->bytes/utf-8 (format "~a" value)) out)]))

  (define (decode in)
    (define letter (read-char in))
    (define text (bytes->string/utf-8 (cadr (regexp-match #rx#"^([^;]*);" in))))
    (define number (string->number text))
    (case letter
      [(#\i) number]
      [(#\f) (exact->inexact (or number (case text [("inf") +inf.0] [("-inf") -inf.0] [else +nan.0])))]
      [(#\b) (= number 1)]
      [(#\s) (bytes->string/utf-8 (read-bytes number in) #\uFFFD)]
      [(#\r) (funcref number)]
      [(#\l) (for/list ([_ number]) (decode in))]
      [(#\d) (make-hash (for/list ([_ number]) (let ([key (decode in)]) (cons key (decode in)))))]
      [else (void)]))

  (define (pack . message)
    (define out (open-output-bytes))
    (encode message out)
    (get-output-bytes out))

  (define (post body)
    (write-bytes (bytes-append (integer->integer-bytes (bytes-length body) 4 #f #t) body) output)
    (flush-output output))

  (define (receive)
    (define length (read-bytes 4 input))
    (when (eof-object? length) (quit 0))
    (decode (open-input-bytes (read-bytes (integer-bytes->integer length #f #t) input))))

  (define quit (exit-handler))

  ;; One thread, the link, does all the talking, so that any other may call the editor. A thread that has
  ;; called waits at its mailbox, where it gets the answer, or first an entry point to run.
  (define requests (make-channel))
  (define (deliver mailbox letter) (thread (λ () (channel-put mailbox letter))))

  (define (call . message)
    (define mailbox (make-channel))
    (define body (apply pack "try" message))
    (parameterize-break #f
      (channel-put requests (cons body mailbox))
      (attend mailbox)))

  (define (attend mailbox)
    (define letter (channel-get mailbox))
    (case (car letter)
      [("return") (cadr letter)]
      [("error") (raise (exn:vim (cadr letter) (current-continuation-marks)))]
      [else (channel-put (caddr letter) (run-entry (car letter) (cadr letter))) (attend mailbox)]))

  (define (forward request)
    (post (car request))
    (let loop ([message (receive)])
      (cond
        [(member (car message) '("return" "error")) (deliver (cdr request) message)]
        [else (converse (cdr request) message) (loop (receive))])))

  ;; Has the thread at a mailbox run an entry point, and forwards all calls until that has ended.
  (define (converse mailbox message)
    (define done (make-channel))
    (deliver mailbox (list (car message) (cadr message) done))
    (let loop ()
      (sync (handle-evt done post) (handle-evt requests (λ (request) (forward request) (loop))))))

  ;; A turn lasts while calls follow each other closely, but not so long that the user has to wait.
  (define (take-turn)
    (define end (+ (current-inexact-milliseconds) 20))
    (let loop ()
      (define request (and (< (current-inexact-milliseconds) end) (sync/timeout 0.002 requests)))
      (when request (forward request) (loop)))
    (post (pack "return" (void))))

  (define (link mailbox)
    (let loop ()
      (define request (sync (wrap-evt input (λ (_) #f)) requests))
      (when request (post (pack "want" (void))))
      (define message (receive))
      (when request (forward request))
      (if (equal? (car message) "turn") (take-turn) (converse mailbox message))
      (loop)))

  ;; What is displayed shows as messages, a line at a time.
  (define unfinished-line #"")
  (define (show-lines [all? #f])
    (define parts (regexp-match (if all? #rx#"^(.+?)\n?()$" #rx#"^(.*)\n(.*)$") unfinished-line))
    (when parts
      (set! unfinished-line (caddr parts))
      (call ":message" (cadr parts))))

  (define messages
    (make-output-port 'vim always-evt
                      (λ (text start end non-blocking? breakable?)
                        (set! unfinished-line (bytes-append unfinished-line (subbytes text start end)))
                        (show-lines (= start end))
                        (- end start))
                      void))

  ;; Scripts for MzScheme 3 write (require (prefix vim- vimext)).
  (define (modernised form)
    (define (specification part)
      (cond
        [(eq? part 'vimext) ''vimext]
        [(and (list? part) (= (length part) 3) (memq (car part) '(prefix prefix-in)))
         (list 'prefix-in (cadr part) (specification (caddr part)))]
        [else part]))
    (define datum (syntax->datum form))
    (if (and (list? datum) (pair? datum) (eq? (car datum) 'require)) (map specification datum) form))

  (struct failure (message))

  (define (evaluate in source)
    (port-count-lines! in)
    (for/fold ([value (void)]) ([form (in-port (λ (in) (read-syntax source in)) in)])
      (define (placed why)
        (raise (failure (format "~a (~a line ~a)" (describe why) source (syntax-line form)))))
      (with-handlers ([(λ (why) (not (exn:break? why))) placed])
        (call-with-values (λ () (eval (modernised form))) (λ results (if (null? results) (void) (car results)))))))

  (define (describe why)
    (cond
      [(failure? why) (failure-message why)]
      [(exn? why) (regexp-replace* #rx"\n *" (exn-message why) " ")]
      [else (format "uncaught exception: ~e" why)]))

  (define (enter entry arguments)
    (define text (car arguments))
    (current-directory (call "getcwd"))
    (case entry
      [("evaluate") (evaluate (open-input-string text) "mzeval")]
      [else
       (parameterize ([current-range (cdr arguments)] [read-accept-reader #t])
         (if (equal? entry "file")
             (call-with-input-file text (λ (in) (evaluate in text)))
             (let ([value (evaluate (open-input-string text) "mzscheme")])
               (unless (void? value) (display value))))
         (void))]))

  (define (run-entry entry arguments)
    ;; A CTRL-C that came too late for the last command is not meant for this one.
    (with-handlers ([exn:break? void]) (parameterize-break #t (sleep 0)))
    (define outcome
      (with-handlers ([void (λ (why) (pack "error" (describe why)))])
        (pack "return" (parameterize-break #t (enter entry arguments)))))
    (with-handlers ([exn:vim? void]) (show-lines #t))
    outcome)

  (define (serve-editor)
    (define mailbox (make-channel))
    (current-input-port (open-input-string ""))
    (current-output-port messages)
    (current-error-port messages)
    (exit-handler (λ (_) (raise (exn:vim "exit: use (vim-command \"quit\")" (current-continuation-marks)))))
    (thread (λ () (link mailbox)))
    (parameterize-break #f (attend mailbox))))

(module vimext racket/base
  ;; The procedures of if_mzsch.txt.
  (require 'vim-link)
  (provide (except-out (all-defined-out) evaluate refuse objects object buffer-number window-id buffer-info
                       checked-line neighbour with-option buff win struct:buff struct:win buff-number win-number)
           (rename-out [evaluate eval]))

  (define (refuse message) (raise (exn:vim message (current-continuation-marks))))

  ;; Buffers and windows are known by their numbers, and each has one object.
  (struct buff (number))
  (struct win (number))
  (define objects (make-hash))
  (define (object make number) (and (> number 0) (hash-ref! objects (cons make number) (λ () (make number)))))

  (define (buff-valid? it) (and (buff? it) (= 1 (call "bufexists" (buff-number it)))))
  (define (win-valid? it) (and (win? it) (> (call "winbufnr" (win-number it)) 0)))
  (define (buffer-number it) (if (buff-valid? it) (buff-number it) (refuse "buffer is invalid")))
  (define (window-id it) (if (win-valid? it) (win-number it) (refuse "window is invalid")))
  (define (buffer-info it key) (hash-ref (car (call "getbufinfo" (buffer-number it))) key))

  (define (command line) (call ":command" line) (void))
  (define (evaluate expression) (call "eval" expression))
  (define (range-start) (car (current-range)))
  (define (range-end) (cadr (current-range)))
  (define (beep) (call ":beep") (void))

  (define (get-option name [scope #f])
    (define variable (string-append (cond [(eq? scope 'global) "&g:"] [scope "&l:"] [else "&"]) name))
    (cond
      [(= 0 (call "exists" variable)) (refuse (string-append "unknown option: " name))]
      [(buff? scope) (call "getbufvar" (buffer-number scope) variable)]
      [(win? scope) (call "getwinvar" (window-id scope) variable)]
      [else (evaluate variable)]))

  (define (with-option scope setting) (string-append "set" scope " " setting))
  (define (set-option setting [scope #f])
    (cond
      [(buff? scope) (call ":in-buffer" (with-option "local" setting) (buffer-number scope))]
      [(win? scope) (call "win_execute" (window-id scope) (with-option "local" setting))]
      [else (command (with-option (if scope "global" "") setting))])
    (void))

  (define (curr-buff) (object buff (call "bufnr")))
  (define (buff-count) (evaluate "len(getbufinfo())"))
  (define (get-buff-num [it (curr-buff)]) (buffer-number it))
  (define (get-buff-name [it (curr-buff)]) (buffer-info it "name"))
  (define (get-buff-size [it (curr-buff)]) (call "bufload" (buffer-number it)) (buffer-info it "linecount"))
  (define (get-buff-by-num number) (and (> number 0) (= 1 (call "bufexists" number)) (object buff number)))
  (define (get-buff-by-name name) (and (= 1 (call "bufexists" name)) (object buff (call "bufadd" name))))

  (define (open-buff name)
    (define number (call "bufadd" name))
    (call "setbufvar" number "&buflisted" 1)
    (object buff number))

  (define (neighbour it step)
    (define numbers (evaluate "map(getbufinfo(), 'v:val.bufnr')"))
    (define rest (cdr (memv (buffer-number it) (if (> step 0) numbers (reverse numbers)))))
    (and (pair? rest) (object buff (car rest))))
  (define (get-next-buff [it (curr-buff)]) (neighbour it 1))
  (define (get-prev-buff [it (curr-buff)]) (neighbour it -1))

  (define (checked-line line it [least 1])
    (if (<= least line (get-buff-size it)) line (refuse "line number out of range")))

  (define (get-buff-line-list start end [it (curr-buff)])
    (call "getbufline" (buffer-number it) (checked-line start it) (min end (get-buff-size it))))
  (define (get-buff-line line [it (curr-buff)]) (car (get-buff-line-list line line it)))

  (define (insert-buff-line-list line text [it (curr-buff)])
    (call "appendbufline" (buffer-number it) (checked-line line it 0) text)
    (void))

  (define (set-buff-line-list start end lines [it (curr-buff)])
    (define last (max (checked-line start it) (min end (get-buff-size it))))
    (define-values (replacing added)
      (for/fold ([replacing '()] [added '()] #:result (values (reverse replacing) (reverse added)))
                ([text (or lines '())] [line (in-naturals start)])
        (if (<= line last) (values (cons text replacing) added) (values replacing (cons text added)))))
    (define next (+ start (length replacing)))
    (call "setbufline" (buffer-number it) start replacing)
    (if (<= next last) (call "deletebufline" (buffer-number it) next last) (insert-buff-line-list last added it))
    (void))
  (define (set-buff-line line text [it (curr-buff)]) (set-buff-line-list line line (and text (list text)) it))

  (define (curr-win) (object win (call "win_getid")))
  (define (win-count) (call "winnr" "$"))
  (define (get-win-num [it (curr-win)]) (call "win_id2win" (window-id it)))
  (define (get-win-by-num number) (and (> number 0) (object win (call "win_getid" number))))
  (define (get-win-buffer [it (curr-win)]) (object buff (call "winbufnr" (window-id it))))
  (define (get-win-list [it (curr-buff)]) (for/list ([id (call "win_findbuf" (buffer-number it))]) (object win id)))
  (define (get-win-height [it (curr-win)]) (call "winheight" (window-id it)))
  (define (get-win-width [it (curr-win)]) (call "winwidth" (window-id it)))

  (define (set-win-height rows [it (curr-win)])
    (call "win_execute" (window-id it) (format "resize ~a" (floor rows)))
    (void))

  (define (set-win-width columns [it (curr-win)])
    (call "win_execute" (window-id it) (format "vertical resize ~a" (floor columns)))
    (void))

  (define (get-cursor [it (curr-win)])
    (define place (call "getcurpos" (window-id it)))
    (cons (cadr place) (caddr place)))

  (define (set-cursor place [it (curr-win)])
    (define line (checked-line (car place) (get-win-buffer it)))
    (call "win_execute" (window-id it) (format "call cursor(~a, ~a)" line (floor (cdr place))))
    (void)))

(require (only-in 'vim-link exn:vim exn:vim?))
((dynamic-require ''vim-link 'serve-editor))
