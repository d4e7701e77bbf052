#lang racket/base

;; Gives a module a parser of strings under a known name, whatever it calls its own, and also if
;; it has only the lexical and grammar tables.

(require racket/contract/base
         racket/list
         racket/match
         "forms.rkt")

(provide PARSER
         (contract-out [parser-offers (-> (listof syntax?) (listof syntax?))]))

(define PARSER '|the parser|)

;; No forms, or one that offers the parser as `PARSER`.
(define (parser-offers forms)
  (define parser
    (or (ormap own-parser forms)
        (let ([tables (or (tables-in-use forms) (tables-by-shape forms))])
          (and tables (cons 'sllgen:make-string-parser tables)))))
  (if parser (list (datum->syntax #f `(denota:offer-as ,PARSER ,parser))) '()))

(define (own-parser form)
  (match (syntax->datum form)
    [(list 'define (? symbol? name) (list 'sllgen:make-string-parser _ _)) name]
    [_ #f]))

(define (tables-in-use forms)
  (for/first ([part (in-list (append-map parts-of forms))]
              #:when (named? #rx"^sllgen:make-(define-datatypes|str.*-parser)$" (head part)))
    (rest (syntax->datum part))))

;; For a module that defines its syntax trees by hand.
(define (tables-by-shape forms)
  (define (table-of row?)
    (for/or ([form (in-list forms)])
      (match (syntax->datum form)
        [(list 'define (? symbol? name) (list 'quote (list (? row?) ..1))) name]
        [_ #f])))
  (define lexicon (table-of token-row?))
  (define grammar (table-of production?))
  (and lexicon
       grammar
       (ormap (lambda (form) (eq? (head form) 'define-datatype)) forms)
       (list lexicon grammar)))

(define (token-row? row)
  (match row
    [(list (? symbol?) (? list?) action) (named? #rx"^(skip|(make-)?(symbol|number|string))$" action)]
    [_ #f]))

(define (production? row)
  (match row
    [(list (? symbol?) (? list?) (? symbol?)) (not (token-row? row))]
    [_ #f]))
