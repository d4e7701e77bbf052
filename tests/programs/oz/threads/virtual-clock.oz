% expect engine: iterative
{Show {Time.time}}                        % expect: 0
{Wait {Alarm 2500}}
{Show {Time.time}#{Property.get 'time.total'}}   % expect: 2#2500
