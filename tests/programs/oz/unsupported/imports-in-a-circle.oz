declare [M] = {Module.link ['../functors/included/Selfish.ozf']}   % expect error: unsupported
