local Rest Sums in
   thread Sums = {Totals 4|5|Rest} end
   {Show {Nth Sums 2} + 0}
end
