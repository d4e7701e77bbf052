declare [QTk] = {Module.link ['x-oz://system/wp/QTk.ozf']}   % expect error: unsupported
% expect message: windows (`QTk`) are unsupported
