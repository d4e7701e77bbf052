{Show before}   % expect: before
{Application.exit 0}
{Show after}
