#lang racket/base

;; Finds how to run a program's text through an interpreter in the style of EOPL: a parser, and
;; an evaluator of whole programs.

(require racket/contract/base
         racket/list
         racket/port
         racket/string
         "guard.rkt"
         "loader.rkt"
         "parser.rkt"
         "runtime.rkt"
         "values.rkt")

(provide (contract-out
          [text-interpreter (-> submission? (-> symbol? (listof symbol?)) (-> string? any))]))

;; `names` gives the names to try for each part. The result takes a text to its value.
(define (text-interpreter submission names)
  (define (callable names)
    (filter (lambda (name) (takes? (offered name) 1)) names))
  (define parsers (callable (append (names 'parser) (list PARSER))))
  (define (after-a-parser evaluators)
    (for*/list ([evaluator (in-list (callable evaluators))] [parser (in-list parsers)])
      (lambda (text) ((offered evaluator) (parse (offered parser) text)))))
  (define likely
    (append (after-a-parser (names 'evaluator))
            (for/list ([name (in-list (callable (names 'run)))])
              (lambda (text) (run-whole (offered name) text)))))
  (define unlikely (after-a-parser (map first (submission-functions submission))))
  (define guesses (append likely (map by-what-it-prints likely) unlikely))
  (or (findf (lambda (run) (gives-seven? (lambda () (run "7")))) guesses)
      (and (pair? likely) (first likely))
      (raise-user-error (missing-part (submission-file submission) parsers names))))

;; For an evaluator that prints its value, perhaps after a label, and gives nothing.
(define ((by-what-it-prints run) text)
  (define lines (string-split (with-output-to-string (lambda () (run text))) "\n"))
  (define data (if (null? lines) '() (port->list read (open-input-string (last lines)))))
  (if (null? data) (void) (last data)))

(define (parse parser text)
  (with-handlers ([exn:fail? refuse])
    (parser text)))

(define (run-whole run text)
  (define (of-parser? fault)
    (and (exn:fail? fault) (regexp-match? #rx"^(parsing|scanning):" (exn-message fault))))
  (with-handlers ([of-parser? refuse])
    (run text)))

;; SLLGEN's message goes on with the whole of the production.
(define (refuse fault)
  (lack "the syntax of this program (~a)"
        (regexp-replace #rx"( in production)?\n.*" (exn-message fault) "")))

(define (missing-part file parsers names)
  (if (null? parsers)
      (format "~a has no parser: it defines neither `~a` nor a lexical and a grammar table"
              file
              (first (names 'parser)))
      (format "~a has no function that evaluates a program, such as `~a`"
              file
              (first (names 'evaluator)))))
