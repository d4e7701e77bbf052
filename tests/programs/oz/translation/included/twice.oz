\insert compose.oz
fun {Twice F X} {{Compose F F} X} end
