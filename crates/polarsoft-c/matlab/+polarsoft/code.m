function [made, description] = code(varargin)
%POLARSOFT.CODE Describe a code.
%   CODE = polarsoft.code(N, K) is the polar code with N transmitted bits and K
%   payload bits. K does not count a CRC. For 5G, N and K are E and A.
%
%   CODE = polarsoft.code(N, K, NAME, VALUE, ...) sets the options of a result
%   file's "code". Leave N and K out where they follow from the rest. Some are:
%
%     'kind'            'polar', 'pac', 'ebch', 'linear', 'product', 'gldpc',
%                       'nr-uci', 'nr-dci', 'nr-bch', 'nr-pbch' or 'nr-ldpc'
%     'crc'             6, 11, 16, '24c' and so on, or a polynomial as '0x11021'
%     'construction'    '5g', 'beta', 'ga' and so on
%     'info_positions'  in place of a construction, counted from 0
%     'systematic'      true or false
%     'parity_check'    a matrix of 0 and 1, for 'linear'
%     'rnti'            a number, several, or 'any', for 'nr-dci'
%
%   CODE = polarsoft.code(JSON) takes them all as text.
%
%   CODE is a plain struct, which has codeword_len and message_len to be read.
%   [CODE, JSON] = polarsoft.code(...) also spells out its defaults.
%
%   Example:
%     code = polarsoft.code(128, 53, 'crc', 11);
%
%   See also polarsoft.encode, polarsoft.decoder.

if nargin >= 2 && isnumeric(varargin{1})
    varargin = [{'codeword_len'}, varargin(1), {'message_len'}, varargin(2:end)];
end
json = polarsoft.internal.to_json(varargin);
[n, k, description] = polarsoft.internal.polarsoft_mex('code', json);
made = struct('codeword_len', n, 'message_len', k, 'code_json', json);
end
