{Show {NewDictionary}}   % expect error: unsupported
