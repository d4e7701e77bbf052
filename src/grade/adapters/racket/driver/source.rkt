#lang racket/base

;; Reads a file as a module, however DrRacket or its author began it.

(require racket/list
         "forms.rkt")

(provide (struct-out source)
         read-source
         locate)

;; A script is a file without a language, which is run form by form as at Racket's prompt.
(struct source (language forms script?))

;; DrRacket writes this line in place of `#lang` while a teaching language is chosen.
(define TEACHING-HEADER #px"(?m:^#reader\\s*\\(lib \"(htdp|DMdA|sdp)[^\n]*$)")

;; `files` are those of the whole submission. A script is followed by the scripts `later`.
(define (read-source file files [later '()])
  (define-values (language forms) (language-and-forms file files))
  (define (forms-of script)
    (define-values (_language forms) (language-and-forms script files))
    forms)
  (if language
      (source language forms #f)
      (without-language (append forms (append-map forms-of later)))))

(define (language-and-forms file files)
  (define forms (read-forms file))
  (define (body forms) (spliced (syntax->list forms) file (remove file files)))
  (syntax-case (and (= (length forms) 1) (eq? (head (first forms)) 'module) (first forms)) ()
    [(_ _name language (opening form ...))
     (eq? (syntax-e #'opening) '#%module-begin)
     (values #'language (body #'(form ...)))]
    [(_ _name language form ...) (values #'language (body #'(form ...)))]
    [_ (values #f (body (datum->syntax #f forms)))]))

(define (read-forms file)
  (define port (open-source file))
  (port-count-lines! port)
  (parameterize ([read-accept-reader #t] [read-accept-lang #t])
    (for/list ([form (in-port (lambda (in) (read-syntax file in)) port)])
      form)))

(define (open-source file)
  (define bytes (call-with-input-file file (lambda (in) (read-bytes (file-size file) in))))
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

;; The forms, with what each `begin` holds and each `load` brings in put in its place.
(define (spliced forms file others)
  (define (loaded-by form)
    (syntax-case form ()
      [(_ written)
       (and (memq (head form) '(load load-relative include)) (string? (syntax-e #'written)))
       (locate (syntax-e #'written) file others)]
      [_ #f]))
  (define (in-place form)
    (cond
      [(eq? (head form) 'begin) (spliced (rest (syntax->list form)) file others)]
      [(loaded-by form)
       (define-values (_language inner) (language-and-forms (loaded-by form) others))
       inner]
      [else (list form)]))
  (append-map in-place forms))

;; A file for a language that was chosen from a menu, where a name can be defined twice.
(define (without-language forms)
  (define eopl?
    (for*/or ([form (in-list forms)] [name (in-list (symbols-in form))])
      (regexp-match? #rx"^(define-datatype$|sllgen:|eopl:)" (symbol->string name))))
  (define (identity form) (if (defined-name form) (cons (head form) (defined-name form)) form))
  (define last-definitions (reverse (remove-duplicates (reverse forms) #:key identity)))
  (source (datum->syntax #f 'racket)
          (if eopl? (cons (datum->syntax #f '(require eopl)) last-definitions) last-definitions)
          #t))

;; The file that was meant, although it was named on a system that ignores case, or has moved.
(define (locate written from files)
  (define (stem path) (string-foldcase (regexp-replace* #px"^.*[/\\\\]|\\.[^.]*$" path "")))
  (define (folder path) (regexp-replace #rx"[^/]*$" path ""))
  (define alike (filter (lambda (file) (equal? (stem file) (stem written))) (remove from files)))
  (define exact (simplify-path (path->complete-path (string-append "./" (folder from) written)) #f))
  (or (findf (lambda (file) (equal? (path->complete-path file) exact)) alike)
      (and (pair? alike) (first alike))))
