% expect engine: recursive
{Show never}
thread skip end
% expect error: unsupported
% expect message: --engine iterative
