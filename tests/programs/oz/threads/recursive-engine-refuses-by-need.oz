% expect engine: recursive
{Show {ByNeed fun {$} 1 end}}
% expect error: unsupported
