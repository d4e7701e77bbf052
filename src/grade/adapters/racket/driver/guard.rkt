#lang racket/base

;; Runs a student's code so that nothing it does ends the process, since starting Racket again
;; takes a second or more. The grader's own limits stand behind these.

(provide (struct-out finished)
         (struct-out failed)
         (struct-out stopped)
         run-guarded
         own-milliseconds
         printed
         forget-printed!
         describe)

(struct finished (value))
(struct failed (cause))
(struct stopped (reason))

(define MOST-BYTES (* 512 1024 1024))
(define MOST-PRINTED 20000)
(define LONGEST-MESSAGE 1000)

;; Gives a `finished`, a `failed` or a `stopped`. The time is the processor's, so that a busy
;; machine changes no answer.
(define (run-guarded seconds thunk #:input [input ""])
  (define outcome (stopped "the end of its thread"))
  (define custodian (make-custodian))
  (define (end! how)
    (set! outcome how)
    (custodian-shutdown-all custodian))
  (define (work)
    (with-handlers ([(lambda (_) #t) (lambda (cause) (end! (failed cause)))])
      (end! (finished (thunk)))))
  (define keyboard (input-port input (lambda () (end! (stopped "a wait for input")))))
  (define worker
    (parameterize ([current-custodian custodian]
                   [current-output-port printer]
                   [current-error-port discarder]
                   [current-input-port keyboard]
                   [exit-handler (lambda (_) (end! (failed "it calls exit")))])
      (thread work)))
  (watch worker seconds (lambda (reason) (end! (stopped reason))))
  outcome)

(define (watch worker seconds stop!)
  (define deadline (+ (own-milliseconds) (* 1000 seconds)))
  (define bound (+ (current-memory-use) MOST-BYTES))
  (let wait ()
    (cond
      [(sync/timeout 0.005 worker) (void)]
      [(> (own-milliseconds) deadline) (stop! "too much time")]
      [(> (current-memory-use) bound) (stop! "too much memory") (collect-garbage)]
      [else (wait)])))

;; A collection may be the doing of all the programs before this one.
(define (own-milliseconds)
  (- (current-process-milliseconds) (current-gc-milliseconds)))

;; Calls `on-end` in place of giving an end of file, at which a read-eval loop might never stop.
(define (input-port text on-end)
  (define source (open-input-string text))
  (define (read-some bytes)
    (define count (read-bytes-avail!* bytes source))
    (when (eof-object? count)
      (on-end))
    count)
  (make-input-port 'stdin read-some #f void))

(define kept (open-output-bytes))

;; Keeps the start of what is printed. Tracing that was left switched on is no flood.
(define printer
  (make-output-port 'stdout
                    always-evt
                    (lambda (bytes start end _non-blocking? _breakable?)
                      (when (< (file-position kept) MOST-PRINTED)
                        (write-bytes bytes kept start (min end (+ start MOST-PRINTED))))
                      (- end start))
                    void))

(define discarder
  (make-output-port 'stderr always-evt (lambda (_bytes start end . _) (- end start)) void))

(define (printed)
  (bytes->string/utf-8 (get-output-bytes kept #t) #\?))

(define (forget-printed!)
  (void (get-output-bytes kept #t)))

;; Why an outcome is not `finished`.
(define (describe outcome)
  (define cause (if (stopped? outcome) (stopped-reason outcome) (failed-cause outcome)))
  (define text
    (cond
      [(exn? cause) (exn-message cause)]
      [(string? cause) cause]
      [else (format "it raises ~e" cause)]))
  (substring text 0 (min (string-length text) LONGEST-MESSAGE)))
