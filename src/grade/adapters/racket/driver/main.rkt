#lang racket/base

;; Loads a submission once, and then answers the grader in its line protocol. Its one argument is
;; the settings as JSON: language, files (the likeliest first), and the names to look for.

(require json
         racket/list
         racket/string
         "guard.rkt"
         "loader.rkt"
         "runtime.rkt"
         "terms.rkt"
         "text.rkt"
         "values.rkt")

(define PROTOCOL 1)
;; The rest of a program's time is left for collecting garbage, stopping it and answering.
(define SHARE-OF-TIME 0.5)

(module+ main
  (define settings (string->jsexpr (vector-ref (current-command-line-arguments) 0)))
  (define requests (open-input-file "/dev/fd/3"))
  (define answers (open-output-file "/dev/fd/4" #:exists 'append))
  (serve settings requests answers))

(define (serve settings requests answers)
  (define (send! message)
    (write-json message answers)
    (newline answers)
    (flush-output answers))
  (define started (with-handlers ([exn:fail? exn-message]) (start settings)))
  (cond
    [(string? started) (send! (hasheq 'protocol PROTOCOL 'error started))]
    [else
     ;; What compiling left behind would otherwise be collected in some program's time.
     (collect-garbage)
     (send! (hasheq 'protocol PROTOCOL 'ready #t 'notes (notes)))
     (for ([line (in-lines requests)])
       (define request (string->jsexpr line))
       (send! (hash-set (answer started request settings) 'id (hash-ref request 'id))))]))

;; Gives a procedure from a program's text to a thunk that computes its value. The fault that
;; is reported is that of the likeliest file.
(define (start settings)
  (define files (hash-ref settings 'files))
  (let try ([untried files] [first-fault #f])
    (when (null? untried)
      (raise-user-error first-fault))
    (define (try-next fault)
      (try (rest untried) (or first-fault (string-join (cons (exn-message fault) (notes)) "\n"))))
    (with-handlers ([exn:fail? try-next])
      (begin0 (start-from (first untried) settings)
              (when (pair? (rest files))
                (note! "`~a` was taken as the main file." (first untried)))
              (when first-fault
                (note! "`~a` was tried first: ~a" (first files) first-fault))))))

(define (start-from file settings)
  (define (names key) (map string->symbol (hash-ref settings key)))
  (define terms? (equal? (hash-ref settings 'language) "classc"))
  (define wanted (append-map names '(parser evaluator run environment store)))
  (define submission
    (load-submission file (hash-ref settings 'files) (if terms? (append wanted CONSTRUCTORS) wanted)))
  (define prepare ((if terms? term-interpreter text-interpreter) submission names))
  (lambda (text)
    (restart! submission)
    (lambda () (prepare text))))

(define (answer interpreter request settings)
  (define compute (interpreter (hash-ref request 'program)))
  (define seconds (* SHARE-OF-TIME (hash-ref request 'seconds)))
  (define outcome
    (run-guarded seconds (lambda () (show-value (compute) (hash-ref settings 'language)))))
  (cond
    [(finished? outcome) (hasheq 'output (list (finished-value outcome)))]
    [(stopped? outcome) (hasheq 'limit (stopped-reason outcome))]
    [(exn:lacking? (failed-cause outcome)) (hasheq 'lacks (describe outcome))]
    [else (hasheq 'error (describe outcome))]))
