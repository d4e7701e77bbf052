; expect error: syntax
; expect message: a program is the tree alone

#lang racket
(num 1)
