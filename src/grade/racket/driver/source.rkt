#lang racket/base

;; Reads a file as a module, however DrRacket or its author began it.

(require racket/contract/base
         racket/list
         racket/port
         "forms.rkt")

(provide (contract-out [struct source ([language syntax?] [forms (listof syntax?)])]
                       [read-source (-> string? source?)]))

(struct source (language forms))

;; DrRacket writes this line in place of `#lang` while a teaching language is chosen.
(define TEACHING-HEADER #px"(?m:^#reader\\s*\\(lib \"(htdp|DMdA|sdp)[^\n]*$)")

(define (read-source file)
  (define forms (read-forms file))
  (syntax-case (if (= (length forms) 1) (first forms) #f) ()
    [(_ _name language (opening form ...))
     (and (eq? (head (first forms)) 'module) (eq? (syntax-e #'opening) '#%module-begin))
     (source #'language (spliced (syntax->list #'(form ...))))]
    [(_ _name language form ...)
     (eq? (head (first forms)) 'module)
     (source #'language (spliced (syntax->list #'(form ...))))]
    [_ (without-language (spliced forms))]))

(define (read-forms file)
  (define port (open-source file))
  (port-count-lines! port)
  (parameterize ([read-accept-reader #t] [read-accept-lang #t])
    (for/list ([form (in-port (lambda (in) (read-syntax file in)) port)])
      form)))

(define (open-source file)
  (define bytes (call-with-input-file file port->bytes))
  (if (regexp-match? #rx#"^(#reader\\(lib\"read.ss\"\"wxme\"\\))?WXME01" bytes)
      (open-editor-format file bytes)
      (open-input-bytes (regexp-replace TEACHING-HEADER bytes #""))))

;; DrRacket saves in this format once a file holds a comment box or an image.
(define (open-editor-format file bytes)
  (with-handlers ([exn:fail?
                   (lambda (_)
                     (raise-user-error
                      (string-append file
                                     " is in DrRacket's binary editor format and cannot be read; "
                                     "save it with File > Save Other > Save Definitions As Text")))])
    ((dynamic-require 'wxme 'wxme-port->port) (open-input-bytes bytes))))

(define (spliced forms)
  (append-map (lambda (form)
                (if (eq? (head form) 'begin) (spliced (rest (syntax->list form))) (list form)))
              forms))

;; A file for a language that was chosen from a menu, where a name can be defined twice.
(define (without-language forms)
  (define eopl?
    (for*/or ([form (in-list forms)] [name (in-list (symbols-in form))])
      (regexp-match? #rx"^(define-datatype$|sllgen:|eopl:)" (symbol->string name))))
  (define (identity form) (or (defined-name form) form))
  (define last-definitions (reverse (remove-duplicates (reverse forms) #:key identity)))
  (source (datum->syntax #f 'racket)
          (if eopl? (cons (datum->syntax #f '(require eopl)) last-definitions) last-definitions)))
