declare
fun {Square X} X * X end
