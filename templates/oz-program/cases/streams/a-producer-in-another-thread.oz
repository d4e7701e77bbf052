local Numbers Sums in
   thread Numbers = [1 2 3] end
   thread Sums = {Totals Numbers} end
   {Show {Length Sums}}
end
