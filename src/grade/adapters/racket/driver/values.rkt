#lang racket/base

;; Writes a submission's values as Denota prints its own, however the submission represents them.

(require racket/contract/base
         racket/list
         racket/string
         "guard.rkt")

(provide (contract-out [show-value (-> any/c string? string?)]
                       [gives-seven? (-> (-> any) boolean?)]
                       [takes? (-> any/c exact-nonnegative-integer? boolean?)]))

;; Also what ends the walk over a value that holds itself.
(define MOST-PARTS 20000)
(define SECONDS-FOR-A-PROBE 0.25)

(define (takes? value count)
  (and (procedure? value) (procedure-arity-includes? value count)))

;; Whether a guess at how to call the submission is right, given a program whose value is 7.
(define (gives-seven? compute)
  (define outcome (run-guarded SECONDS-FOR-A-PROBE (lambda () (bare (compute)))))
  (and (finished? outcome) (eqv? (finished-value outcome) 7)))

;; The name and the fields of a structure, or of a variant of a datatype.
(define (structure-parts value)
  (define parts (vector->list (struct->vector value)))
  (values (string-trim (symbol->string (first parts)) "struct:" #:right? #f) (rest parts)))

(define WRAPPER #px"^(?i:num|number|numero|int|bool|boolean|list|lista|str|string|char)(-val.*|V)?$")
(define WITH-STORE #px"^(?i:res|result|an-answer|answer|v\\*s)$")

;; The value inside the structure that tags it or that pairs it with a store.
(define (bare value)
  (cond
    [(struct? value)
     (define-values (name fields) (structure-parts value))
     (define (is? pattern count) (and (= (length fields) count) (regexp-match? pattern name)))
     (cond
       [(or (is? WRAPPER 1) (is? WITH-STORE 2)) (bare (first fields))]
       [(is? #rx"^(pair|cons)" 2) (cons (first fields) (second fields))]
       [(is? #rx"^(nul|nil|empty)" 0) '()]
       [(is? #rx"^void" 0) (void)]
       [(is? #rx"^ok" 0) 'ok]
       [else value])]
    [else value]))

(define (show-value value language)
  (define out (open-output-string))
  (define room MOST-PARTS)
  (define (show value)
    (set! room (sub1 room))
    (cond
      [(negative? room) (display "..." out)]
      [(pair? value) (display "(" out) (show-items value) (display ")" out)]
      [else (display (atom value language) out)]))
  (define (show-items pair)
    (show (bare (car pair)))
    (define tail (bare (cdr pair)))
    (cond
      [(or (null? tail) (negative? room)) (void)]
      [(pair? tail) (display " " out) (show-items tail)]
      [else (display " . " out) (show tail)]))
  (show (bare value))
  (get-output-string out))

(define (atom value language)
  (cond
    [(or (number? value) (symbol? value) (null? value)) value]
    [(and (boolean? value) (string-prefix? language "eopl")) value]
    [(boolean? value) (if value "true" "false")]
    ;; SLLGEN leaves the quotes in a string's token, and a string has none of its own.
    [(string? value) (format "\"~a\"" (string-replace value "\"" ""))]
    [(char? value) (format "'~a'" value)]
    [(void? value) (if (equal? language "obliq") "ok" "void")]
    [(procedure? value) "#<procedure>"]
    [else
     (define-values (name _fields) (structure-parts value))
     (format "#<~a>" name)]))
