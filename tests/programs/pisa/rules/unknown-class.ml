(* expect error: no-class *)
([], ([("o", New("ghost", []))], [], []));;
