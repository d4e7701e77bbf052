{Show {Insert 1 {Insert 3 {Insert 2 leaf}}}}
