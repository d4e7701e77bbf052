local Power Draw Total in
   Power = {NewCell 5}
   proc {Draw Level ?Watts} Watts = @Power * Level end
   local Spare in Spare = 0 end
   Power := 20
   {Draw 3 Total}
   {Browse Total}
end
