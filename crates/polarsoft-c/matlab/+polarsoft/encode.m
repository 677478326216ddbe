function codeword = encode(code, message)
%POLARSOFT.ENCODE Encode messages.
%   CODEWORD = polarsoft.encode(CODE, MESSAGE) has a column of N bits for each
%   column of K bits. It adds the code's CRC and does its rate matching.
%
%   MESSAGE holds 0 and 1, of any numeric class or logical. CODEWORD is single
%   if MESSAGE is, and otherwise double.
%
%   Example:
%     codeword = polarsoft.encode(polarsoft.code(8, 4), [1; 0; 1; 1]);
%
%   See also polarsoft.code, polarsoft.decode.

if islogical(message) || isinteger(message)
    message = double(message);
end
codeword = polarsoft.internal.polarsoft_mex('encode', code, message);
end
