#!/bin/sh
# Speaks the line protocol for programs that are one literal. Other literals than 1 make it
# misbehave in the ways that the tests need.
echo '{"protocol": 1, "ready": true, "notes": ["written in sh"]}' >&4
while read -r request <&3; do
    id=${request#*:}
    id=${id%%,*}
    echo '{"id": 0, "output": ["a stray print"]}'
    case $request in
    *'"Eint 1;'*) answer='"output": ["Int 1"]' ;;
    *'"Eint 2;'*) kill -s SEGV $$ ;;
    *'"Eint 3;'*) exit 11 ;;
    *'"Eint 4;'*) printf 'before the loop \377\n' && while :; do :; done ;;
    *'"Eint 5;'*) yes ;;
    *'"Eint 6;'*) answer='"output": not json' ;;
    *'"Not('*) answer='"error": "no boolean", "kind": "arity"' ;;
    *) answer='"lacks": "that"' ;;
    esac
    echo "{\"id\": $id, $answer}" >&4
done
