try
   try {Show 1 div 0} catch other then skip end
finally
   {Show cleanup}   % expect: cleanup
end
% expect error: division-by-zero
% expect message: .oz:2:14
