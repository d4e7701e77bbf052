#lang racket/base

;; Loads a submission once, describes it, and then evaluates the grader's requests. Every message
;; is one datum on one line. The one argument is `(main-files all-files wanted-names observer)`.

(require "calls.rkt"
         "guard.rkt"
         "loader.rkt"
         "runtime.rkt"
         "values.rkt")

(module+ main
  (define settings (read (open-input-string (vector-ref (current-command-line-arguments) 0))))
  (define requests (open-input-file "/dev/fd/3"))
  (define answers (open-output-file "/dev/fd/4" #:exists 'append))
  (serve settings requests answers))

(define (serve settings requests answers)
  (define (send! message)
    (write-datum message answers)
    (newline answers)
    (flush-output answers))
  (define forms (with-handlers ([exn:fail? exn-message]) (apply load-submission settings)))
  (cond
    [(string? forms) (send! (list 'refused forms (notes)))]
    [else
     (send! (list 'ready forms (notes) (absent-libraries) (offers)))
     (for ([request (in-port read requests)])
       (send! (apply answer request)))]))

;; `call` is the expression to evaluate. The structures named in `opaque` are not looked into.
(define (answer seconds input opaque call)
  (define (compute)
    (reset!)
    (forget-printed!)
    (value->datum (evaluate call) opaque))
  (define started (own-milliseconds))
  (define outcome (run-guarded seconds compute #:input input))
  (define result
    (cond
      [(finished? outcome) (list 'value (finished-value outcome))]
      [(stopped? outcome) (list 'limit (stopped-reason outcome))]
      [(exn:absent? (failed-cause outcome)) (list 'absent (describe outcome))]
      [else (list 'error (describe outcome))]))
  (append result (list (printed) (- (own-milliseconds) started))))
