#lang racket/base

;; Compiles and runs a file of a submission and the files that it requires, each less its tests and
;; with its definitions laid open.

(require racket/list
         "forms.rkt"
         "pruning.rkt"
         "requires.rkt"
         "runtime.rkt"
         "source.rkt")

(provide load-submission)

;; `later` are the files that are required lazily. `forms` are those of the modules loaded so far.
(struct job (files wanted needed [begun #:mutable] [later #:mutable] [forms #:mutable]))

(define IMPORTING #rx"^(#%|lazy-)?require$")

(define RUNTIME
  (let ([here (variable-reference->module-source (#%variable-reference))])
    `(file ,(path->string (simplify-path (build-path here 'up "runtime.rkt") #f)))))

;; Loads the first of `mains`, followed by the others if it is a script. Gives all the forms that
;; were loaded, those of the main file first.
(define (load-submission mains files wanted observer)
  (namespace-require ''#%kernel)
  (define observer-forms
    (if observer (list (read-syntax 'observer (open-input-string observer))) '()))
  (define needed (needed-names (append observer-forms (all-forms files)) wanted))
  (define loading (job files wanted needed '() '() '()))
  ;; Structures are opaque only to inspectors that are not above their maker's.
  (parameterize ([current-inspector (make-inspector)])
    (load-file! loading (first mains) (rest mains) observer-forms)
    (define first-forms (job-forms loading))
    (let load-the-rest ()
      (define waiting (remove* (job-begun loading) (job-later loading)))
      (when (pair? waiting)
        (load-file! loading (first waiting))
        (load-the-rest)))
    (map syntax->datum (append first-forms (remq* first-forms (job-forms loading))))))

;; A file that cannot be read is reported only if it comes to be loaded.
(define (all-forms files)
  (append* (for/list ([file (in-list files)])
             (with-handlers ([exn:fail? (lambda (_) '())])
               (without-tests (source-forms (read-source file files)))))))

(define (load-file! loading file [later-scripts '()] [observer-forms '()])
  (set-job-begun! loading (cons file (job-begun loading)))
  (define source (read-source file (job-files loading) later-scripts))
  (define forms (without-tests (source-forms source)))
  (define language
    (let ([written (syntax-e (source-language source))])
      (or (and (string? written) (load-sibling! loading file written)) (source-language source))))
  (define-values (imports others) (partition (lambda (form) (named? IMPORTING (head form))) forms))
  (define absent-before (absent-libraries))
  (define headers (map (lambda (form) (cons form (imported loading file form))) imports))
  ;; What an absent library would have defined is not known, and often only tests use it.
  (define late? (or (source-script? source) (not (equal? absent-before (absent-libraries)))))
  (define assigned (append-map assigned-names others))
  (define (in-place form)
    (cdr (or (assq form headers) (cons form (rewritten loading file form assigned late?)))))
  (set-job-forms! loading (append forms (job-forms loading)))
  (run-module file
              language
              `((#%require (prefix denota: ,RUNTIME))
                ,@(append-map in-place forms)
                ,(offer-form loading others assigned)
                ,@(for/list ([form (in-list observer-forms)])
                    `(denota:offer-observer (denota:allow-absent #%top ,form))))))

(define (run-module file language body)
  (define-values (folder _name _folder?) (split-path (path->complete-path file)))
  (define form `(,(namespace-module-identifier) ,(string->symbol file) ,language ,@body))
  (parameterize ([current-load-relative-directory folder])
    (eval (datum->syntax #f form)))
  (dynamic-require (module-path file) #f))

(define (module-path file)
  (list 'quote (string->symbol file)))

(define (load-sibling! loading file written)
  (define sibling (locate written file (job-files loading)))
  (cond
    [(not sibling) #f]
    [(module-declared? (module-path sibling)) (module-path sibling)]
    [(member sibling (job-begun loading))
     (raise-user-error (format "cycle in loading: ~a and ~a require each other" file sibling))]
    [else (load-file! loading sibling) (module-path sibling)]))

(define (load-later! loading file written)
  (define sibling (locate written file (job-files loading)))
  (when sibling
    (set-job-later! loading (cons sibling (job-later loading))))
  (and sibling (module-path sibling)))

(define (place-of form file)
  (format "Line ~a of `~a`" (syntax-line form) (or (syntax-source form) file)))

(define (imported loading file form)
  (define place (place-of form file))
  (if (eq? (head form) 'lazy-require)
      (lazy-definitions form place (lambda (written) (load-later! loading file written)))
      (list (with-siblings form place (lambda (written) (load-sibling! loading file written))))))

;; The forms that take the place of `form`.
(define (rewritten loading file form assigned late?)
  (define place (place-of form file))
  (define name (defined-name form))
  (define value (defined-value form))
  (define parts (syntax->list form))
  (define (with-body . body) (datum->syntax form (append (take parts 2) body) form))
  (define (lenient . body) (if late? `((denota:allow-absent #%top ,@body)) body))
  (cond
    [(computed-part form)
     (list (if (hash-ref (job-needed loading) name #f)
               `(denota:define-afresh ,place ,(second parts) ,@(lenient value))
               (with-body #f)))]
    [(and value (eq? (head value) 'sllgen:make-string-parser))
     (list (with-body `(denota:quick-parser ,value)))]
    [(and name (eq? (head form) 'define))
     ;; SLLGEN finds a table only in a definition whose value is quoted.
     (cons (if (and value (eq? (head value) 'quote))
               form
               (apply with-body (apply lenient (cddr parts))))
           (if (memq name assigned) (list `(denota:restore ,place ,name)) '()))]
    [(declaration? form) (list form)]
    [else (list `(denota:run-afresh ,place ,@(lenient form)))]))

;; A constructor is named in a table or in the definition of a type, which may be in another file.
(define (offer-form loading forms assigned)
  (define (names-in form)
    (cond
      [(eq? (head form) 'define-struct)
       (map (lambda (name) (string->symbol (format "make-~a" name))) (symbols-in form))]
      [(and (defined-value form) (eq? (head (defined-value form)) 'quote)) (symbols-in form)]
      [(eq? (head form) 'define) (list (defined-name form))]
      [(named? #rx"^define-syntax|require|provide" (head form)) '()]
      [else (symbols-in form)]))
  (define names (append (job-wanted loading) (append-map names-in (job-forms loading))))
  `(denota:offer ,(remove-duplicates (filter symbol? names) eq?)
                 ,(append assigned (map defined-name (filter computed-part forms)))))
