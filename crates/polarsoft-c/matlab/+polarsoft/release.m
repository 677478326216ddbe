function count = release()
%POLARSOFT.RELEASE Free the codes and decoders that are kept.
%   polarsoft.release() frees their memory, as clearing the MEX function and
%   quitting do. Otherwise the 256 that were used last are kept. Each one stays
%   valid, and is made anew when it is next used.
%
%   COUNT = polarsoft.release() says how many there were.
%
%   Example:
%     count = polarsoft.release();
%
%   See also polarsoft.decoder.

freed = polarsoft.internal.polarsoft_mex('release');
if nargout > 0
    count = freed;
end
end
